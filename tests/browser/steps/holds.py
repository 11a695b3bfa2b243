from tests.helpers import PASSWORD


def sign_pre_pour(tablet):
    tablet.fill({"Your password": PASSWORD})
    tablet.page.get_by_role("button", name="Sign pre-pour").dblclick()
    tablet.sees("Signed by Test technician")


def be_held_and_decide(tablet, piece):
    tablet.page.goto(piece)
    tablet.follow("Open shipping")
    tablet.sees("It cannot be signed yet. It waits for: dimensions, load, non-conformances.")
    tablet.look("shipping-held")
    assert not tablet.offers("Sign and ship")

    tablet.log_in("engineer")
    tablet.next_for_me("Decide on NC-")
    tablet.page.get_by_label("Accept as is").check()
    tablet.look("nonconformance")
    tablet.sign("Sign the disposition", {"Grounds": "The gap at the pier takes it.", "Cause": "A bulkhead crept."})
    tablet.sees("Closed")


def ship(tablet):
    tablet.log_in("technician")
    tablet.next_for_me("Plan the load")
    tablet.press("Save the plan")
    tablet.sees("Greatest cross slope")
    tablet.sign("Sign and ship", {"Carrier and truck": "Truck 7"})
    tablet.sees("Shipped")
