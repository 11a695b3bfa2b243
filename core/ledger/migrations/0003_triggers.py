from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor

from core.ledger import triggers


def install(apps: object, editor: BaseDatabaseSchemaEditor) -> None:
    triggers.install(editor.connection)


class Migration(migrations.Migration):
    dependencies = [("ledger", "0002_initial")]
    operations = [migrations.RunPython(install)]
