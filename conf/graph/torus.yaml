# A grid that wraps around, with equal sides.
name: torus
n: 65536  # This is rounded down to side^dim.
dim: 2
