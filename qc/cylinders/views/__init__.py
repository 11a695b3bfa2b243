"""The pages of a cast's cylinders, of a mix's statistics, and of the day's breaks."""
