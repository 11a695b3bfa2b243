from tests.helpers import PASSWORD


def set_up_the_plant(tablet):
    tablet.log_in("manager")
    tablet.look("empty-plant")
    for task, role in (("Add an engineer", "engineer"), ("Add a technician", "technician")):
        tablet.next_for_me(task)
        tablet.save({"Username": role, "Full name": f"Test {role}", "Password": PASSWORD})

    tablet.next_for_me("Add a bed")
    devices = {
        f"Hold-{way} capacity, {what}": kip
        for way in ("down", "up")
        for what, kip in (("per strand", "4"), ("total", "48"))
    }
    tablet.fill(
        {
            "Name": "Bed 1",
            "Length, chuck to chuck": "400 kip",
            "Force capacity": "2,000",
            "Overturning capacity": "6000",
            **devices,
        }
    )
    tablet.press("Save")
    tablet.sees("Length, chuck to chuck: “kip” is not a unit of length")
    tablet.look("mistake")
    tablet.save({"Length, chuck to chuck": "400'-0\""})

    tablet.next_for_me("Add a jack")
    tablet.save({"Name": "Jack 1"})
    tablet.rows(("Gauge", "Force"), (("250", "2"), ("2500", "20"), ("5000", "40")))
    tablet.save({"Calibrated on": "2026-01-05"})
    tablet.look("jack")
    tablet.next_for_me("Add a testing machine")
    tablet.save({"Name": "Press 1"})
    tablet.save({"Calibrated on": "2026-01-05"})
    tablet.next_for_me("Add a strand pack")
    mill = {"Nominal diameter": "1/2", "Area": "0.153", "Modulus": "28,600", "Mill certificate number": "MC-1"}
    tablet.save({"Pack number": "P-1", "Heat number": "H-42", **mill})
    tablet.next_for_me("Add a mix")
    slump = {"Least slump or spread": "5", "Greatest slump or spread": "9"}
    tablet.save({"Name": "Girder mix", "Greatest w/cm": "0.38", "Target air content": "5", **slump})
    tablet.next_for_me("Add a hauling rig")
    tablet.save({"Name": "Truck 7", "Roll stiffness": "40,500"})

    tablet.next_for_me("Add an owner")
    tablet.save({"Name": "County"})
    tablet.follow("Add an owner")
    tablet.save({"Name": "City"})
    tablet.next_for_me("Add a job")
    tablet.save(
        {"Job number": "J-1", "Name": "River bridge", "Owner": "County", "Specification": "PCI Bridge Design Manual"}
    )
    tablet.follow("Jobs")
    tablet.follow("Add a job")
    tablet.save({"Job number": "J-2", "Name": "City ramp", "Owner": "City"})
    tablet.next_for_me("Add a log-in for the owner")
    tablet.save({"Username": "owner", "Full name": "Test owner", "Owner": "County", "Password": PASSWORD})


def lay_out_and_sign_the_sheet(tablet):
    tablet.log_in("technician")
    tablet.next_for_me("Lay out the first cast")
    tablet.rows(("Mark", "How many"), [("G1", "3")])
    tablet.save({"Bed": "Bed 1", "Mix": "Girder mix, revision 1"}, "Lay out")
    tablet.look("cast")
    tablet.next_for_me("Prepare the stressing sheet")
    tablet.save({"Jack": "Jack 1", "Strand pack": "P-1"}, "Work the sheet")
    # By hand: 30.98 kip and 3/8 in of seating at 0.9116 kip/in, on a ram of 8 in².
    tablet.sees(
        "31.32 kip", "3,916 psi", "31 3/16 in", "Hold-down", "Waiting for an engineer other than Test technician"
    )
    tablet.log_in("engineer")
    tablet.next_for_me("Review the stressing sheet")
    tablet.look("sheet")
    tablet.sign("Sign the sheet")


def stress(tablet):
    tablet.log_in("technician")
    tablet.next_for_me("Enter the strand readings")
    tablet.save({"Strand, now": "55", "Concrete, as it will be placed": "72"}, "Save the temperatures")
    tablet.save({"Gauge": "3920", "Elongation": "28"}, "Save the reading")
    tablet.sees("fail", "The elongation is short for this force")
    tablet.fill({"Gauge": "3920", "Elongation": "31"})
    tablet.page.get_by_role("button", name="More keys").click()
    tablet.look("strand-failed")
    tablet.page.get_by_role("button", name="3/8", exact=True).click()
    tablet.press("Save the reading")
    tablet.sees("pass", "31 3/8 in")
    for _ in range(47):
        tablet.save({"Gauge": "3910", "Elongation": "31 1/4"}, "Save the reading")
    tablet.sees("Every strand is read")
