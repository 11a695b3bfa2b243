"""schemathesis against the served demo plant."""

import pytest

CHECKS = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance"


@pytest.mark.parametrize("role", ["engineer", "manager"])
def test_no_request_gets_a_server_error_or_a_reply_outside_the_schema(site, role):
    site.serve(DJANGO_SETTINGS_MODULE="tests.production.fuzzed")
    # Ids that exist, so that requests get past the 404.
    (site.home.parent / "schemathesis.toml").write_text('[parameters]\n"path.id" = 1\n')
    said = site.run(
        [
            *("schemathesis", "run", f"http://127.0.0.1:{site.port}/api/v1/schema/?format=json"),
            *("--header", f"Authorization: Token {site.keys[role]}", "--checks", CHECKS),
            *("--phases", "fuzzing", "--max-examples", site.environment.get("FUZZ_EXAMPLES", "5"), "--seed", "94"),
            *("--suppress-health-check", "all", "--generation-database", "none", "--no-shrink", "--no-color"),
        ]
    )
    assert "Fuzzing" in said and "FAILURES" not in said
    site.verify()
