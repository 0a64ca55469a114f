"""Hermite, Popov and Smith forms over Q[x], Q(i)[x] and H[x] by exact linear algebra. `automatic` is the way in."""
