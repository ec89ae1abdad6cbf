"""The web application: the face for inspectors. Like the commands, it decides nothing itself."""
