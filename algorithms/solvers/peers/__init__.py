"""The peers: other people's solvers, wrapped so that they are swept, timed and verified like ours."""
