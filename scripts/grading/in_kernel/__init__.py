"""What runs in a student's kernel. It is copied there as `_grader`, and holds no secret."""
