"""The value of a schedule under an objective other than the makespan."""
