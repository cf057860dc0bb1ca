"""Local search on preemptive schedules, period by period."""
