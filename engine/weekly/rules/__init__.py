"""What a user can ask for. Each rule is one small class that lowers to primitives."""
