"""Resources, their capacities, and what tasks demand of them."""
