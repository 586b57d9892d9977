# The hypercube, with 2^dim vertices. With dim=3 it is the ordinary cube.
name: cube
dim: 16
