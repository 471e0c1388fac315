"""Answers questions about parsed source and the files around it. Nothing here makes an edit."""
