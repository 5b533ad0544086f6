"""What every package shares: group elements, tori, check matrices, limits. No Sage here."""
