"""What commands remember within a session: settings, the random generator and the inputs."""
