"""Three graphs whose routing metrics Mathews et al. published (arXiv:2507.23011)."""

# (width, height, hexagonal): (Tiers, Length, Bumps, TSVs), and the edges on each tier
PUBLISHED = {
    (19, 5, True): ((2, 3.426768, 2.863636, 2), (121, 22)),
    (17, 9, False): ((2, 5.788014, 2.192308, 2), (280, 26)),
    (25, 13, False): ((2, 8.390426, 2.131579, 2), (612, 38)),
}


def periodic_grid(width, height, hexagonal):
    """The positions and edges, in the order in which they are routed."""
    positions = [(x, y) for y in range(height) for x in range(width)]
    edges = []
    for node, (x, y) in enumerate(positions):
        right, up = (node, y * width + (x + 1) % width), (node, (y + 1) % height * width + x)
        if hexagonal:
            edges += [up] if (x + y) % 2 else [up, right]
        else:
            edges += [right, up]
    return positions, edges
