"""The pages that draw on every part: the day, a job, a cast, a piece."""
