"""What every stage shares: errors, angles, resource limits and lazy compilation."""
