"""The length of stiff bearing that a crane's rail gives under a wheel."""

from xlgirder.calc import MM, Value, equation, maximum, minimum


@equation("s_s", MM, "Stiff bearing under a rail", "EN 1993-6 5.7.1 and 6.5.2 (R)")
def by_stiffness(inertia: Value, height: Value, foot: Value, bf: Value, tf: Value, tw: Value) -> Value:
    """Return the length of stiff bearing under a rail that is not rigidly fixed to the flange.

    It is the loaded length at the top of the web, less the spread through the flange. `inertia`, `height` and `foot`
    are the rail's second moment of area, its height and the width of its foot.
    """
    flange = minimum(foot + height + tf, bf) * tf**3 / 12
    return maximum(3.25 * ((inertia + flange) / tw) ** (1 / 3) - 2 * tf, 0)


@equation("s_s", MM, "Stiff bearing under a rail", "A spread at 45° (R)")
def by_height(height: Value) -> Value:
    """Return the length of stiff bearing under a rail of this height, for a spread at 45°."""
    return 2 * height
