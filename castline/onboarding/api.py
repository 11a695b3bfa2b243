from castline.onboarding import imports
from core.imports.routes import import_action
from design.jobs.models import Job

urlpatterns = [
    import_action("beds/import/", imports.Beds),
    import_action("packs/import/", imports.Packs),
    import_action("mixes/import/", imports.Mixes),
    import_action("jobs/<int:pk>/marks/spreadsheet/", imports.Marks, Job),
]
