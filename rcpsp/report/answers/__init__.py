"""How the planner's answers are worked out: slack, and the bottleneck."""
