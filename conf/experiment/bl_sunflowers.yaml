# An instance on which migration drives BL's Δ: sunflowers of triples that share one vertex. When one vertex of
# a petal joins the set, its triple becomes a pair, and these pairs pile up at the shared vertex.
with:
  - algo=bl graph=hyper_sunflower graph.n=131072 graph.core=1 graph.petal_size=2 graph.petals=1024
  - seed=range(20)
plots:
  bl_delta_on_sunflowers:
    x: round
    y: delta
    bound: delta_3
    bound_label: the part of Δ that comes from the triples
    xscale: linear
    yscale: linear
    ylabel: Δ, the largest normalised degree
    caption: >-
      BL runs on sunflowers of 1,024 triples that share one vertex. The dashed line is the part of Δ that comes
      from the triples. Whatever lies above it comes from pairs, and the input has none.
