"""The pre-pour checklist and the post-pour inspection."""
