"""What every solver shares: stop rules, scores, results and the method registry."""
