"""Links between tasks, from their cells to each task's predecessors."""
