"""What a circuit does, whether that is right, and what it costs."""
