# Luby's algorithm from NetworKit, for graphs. Install it with: pip install '.[peers]'
name: networkit
