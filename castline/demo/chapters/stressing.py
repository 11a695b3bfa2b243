from castline.demo.story import Story


def tell(story: Story) -> None:
    pass
