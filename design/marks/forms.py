from core.inputs import LARGEST_FILE
from core.pages.fields import UploadField
from core.pages.forms import ServiceForm, SignForm
from design.marks import services


class ImportForm(ServiceForm):
    title = "Import a mark file"
    intro = "The job's specification applies. A mark that the job has already gets its next revision."
    button = "Import and check"
    service = services.import_mark
    subject_name = "job"
    file = UploadField(LARGEST_FILE, label="Mark file (TOML)")


class ApproveForm(SignForm):
    title = "Approve this revision"
    intro = "Pieces may then be cast to it."
    button = "Sign the approval"
    service = services.approve
    subject_name = "revision"
