"""What every other part rests on: units, checks, people, the ledger, and building blocks for pages."""
