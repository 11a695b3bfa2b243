def pour(tablet):
    tablet.next_for_me("Log the batches")
    for ticket in ("101", "102"):
        tablet.follow("Log a batch")
        tablet.fill({"Ticket number": ticket, "Volume": "36", "Slump or spread": "7 1/4", "Air content": "5.2"})
        tablet.save(
            {"Concrete temperature": "72", "Cementitious material": "27,000", "Water": "9,450"}, "Save the batch"
        )
    tablet.look("pour")
    tablet.follow("Make cylinders")
    tablet.save({}, "Save the sets")


def enter_breaks(tablet, task, loads):
    tablet.next_for_me(task)
    tablet.follow("Enter breaks")
    tablet.rows(("Diameter", "Load"), [("6", load) for load in loads])
    tablet.save({}, "Save the breaks")


def break_for_release(tablet):
    enter_breaks(tablet, "Break the release cylinders", ("176,000", "178,500"))
    tablet.look("cylinders")


def break_for_design(tablet):
    enter_breaks(tablet, "Show the design strength", ("205,000", "209,000"))
