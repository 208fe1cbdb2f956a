"""The inner loops, in the subset of Python that Numba compiles. They run interpreted too, with the same arithmetic.

Kernels allocate nothing: results go into arrays passed in, and `work` is scratch space, of which a kernel takes the
first rows and passes the rest on. A kernel is defined after those that it calls. Nothing here imports from outside
this folder, so that a child process can compile it without loading pandas.
"""
