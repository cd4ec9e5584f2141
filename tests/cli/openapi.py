"""Checks the API's description, and that each answer fits the schema named beside it."""

import json
import sys
from pathlib import Path

from jsonschema import validate
from openapi_spec_validator import OpenAPIV31SpecValidator

given = json.loads(Path(sys.argv[1]).read_text())
OpenAPIV31SpecValidator(given["description"]).validate()
for name, answer in given["answers"]:
    validate(answer, {"$ref": f"#/components/schemas/{name}", "components": given["description"]["components"]})
