"""What runs for Excel for Windows: its server, the buttons' host, and the settings."""
