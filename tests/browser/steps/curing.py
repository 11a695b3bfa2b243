from castline.demo.crew import steam_log


def cure(tablet, time):
    placed = time.moment
    time.advance(hours=18)
    tablet.next_for_me("Upload the cure log")
    file = {"name": "cure.csv", "mimeType": "text/csv", "buffer": steam_log(placed)}
    tablet.page.get_by_label("Logger file").set_input_files(file)
    tablet.press("Upload")
    tablet.sees("Nothing is saved yet")
    tablet.press("Save this log")
    tablet.sees("Equivalent age", "Temperature-time factor", "Dead end")
    tablet.look("cure")


def sign_release(tablet):
    tablet.next_for_me("Sign release")
    tablet.look("release")
    tablet.sign("Sign release")
