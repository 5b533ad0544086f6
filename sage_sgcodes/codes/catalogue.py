from .space_group_code import SpaceGroupCode


def gross():
    return SpaceGroupCode("x^3 + y + y^2", "y^3 + x + x^2").on_torus(12, 6)


def toric(size=3):
    return SpaceGroupCode("1 + x", "1 + y").on_torus(size, size)
