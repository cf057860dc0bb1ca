"""From the neutral form to a `Project`: jobs, their links, their loads, and then periods."""
