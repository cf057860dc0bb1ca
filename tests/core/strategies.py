"""Arguments of the random projects that reach every kind of profile."""

from hypothesis import strategies as st

seeds = st.integers(0, 10**6)
shapes = st.fixed_dictionaries(
    {
        "size": st.sampled_from([1, 6, 25]),
        "resources": st.sampled_from([0, 1, 2, 3, 4, 7, 20]),
        "scale": st.sampled_from([1, 30, 10**9]),
        "stretch": st.sampled_from([1, 1, 7]),
    }
)
