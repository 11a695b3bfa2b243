def pour(tablet):
    tablet.next_for_me("Log the batches")
    for ticket in ("101", "102"):
        if ticket != "101":
            tablet.follow("Log a batch")
        tablet.fill({"Ticket number": ticket, "Volume": "36", "Slump or spread": "7 1/4", "Air content": "5.2"})
        tablet.save(
            {"Concrete temperature": "72", "Cementitious material": "27,000", "Water": "9,450"}, "Save the batch"
        )
    tablet.look("pour")
    tablet.follow("Make cylinders")
    tablet.save({}, "Save the sets")


def enter_breaks(tablet, loads):
    tablet.rows(("Diameter", "Load"), [("6", load) for load in loads])
    tablet.save({}, "Save the breaks")


def break_for_release(tablet):
    tablet.next_for_me("Break the release cylinders")
    enter_breaks(tablet, ("176,000", "178,500"))
    tablet.look("cylinders")


def break_for_design(tablet):
    tablet.next_for_me("Show the design strength")
    tablet.follow("Enter breaks")
    enter_breaks(tablet, ("205,000", "209,000"))
