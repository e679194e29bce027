"""A JSON Schema of the parameter files, for editors: `python -m wgfsa.runs.schema` prints it."""

import json
from typing import Any

from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue, models_json_schema
from pydantic_core import core_schema

from wgfsa.runs.jobs import ANALYSES, model_of


class _AsWritten(GenerateJsonSchema):
    """What may be written, which is more than what the models hold once they have read it.

    Nothing is required, since `extends` may supply it, and `null` restores any default.
    """

    def field_is_required(self, field: Any, total: bool) -> bool:
        return False

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False

    def default_schema(self, schema: core_schema.WithDefaultSchema) -> JsonSchemaValue:
        inner = self.generate_inner(schema["schema"])
        default = schema.get("default")
        return inner | ({"default": default} if isinstance(default, int | float | str) else {})

    def model_field_schema(self, schema: core_schema.ModelField) -> JsonSchemaValue:
        inner = self.generate_inner(schema["schema"])
        default = {"default": inner.pop("default")} if "default" in inner else {}
        return {"anyOf": [inner, {"type": "null"}], **default}

    def nullable_schema(self, schema: core_schema.NullableSchema) -> JsonSchemaValue:
        return self.generate_inner(schema["schema"])

    def str_schema(self, schema: core_schema.StringSchema) -> JsonSchemaValue:
        return {"type": ["string", "number", "boolean"]}  # as an editor reads 88.1 and NO

    def function_before_schema(
        self, schema: core_schema.BeforeValidatorFunctionSchema
    ) -> JsonSchemaValue:
        """A type that takes other spellings: a path for a table, `10 000`, one item for a list."""
        inner = self.generate_inner(schema["schema"])
        if "properties" in inner:
            return inner | {"type": ["object", "string"]}
        return {"anyOf": [inner, inner.get("items") or {"type": ["string", "number"]}]}


def schema() -> dict[str, Any]:
    models = {name: model_of(name) for name in ANALYSES}
    pairs = [(model, "validation") for model in models.values()]
    references, definitions = models_json_schema(pairs, schema_generator=_AsWritten)  # type: ignore[arg-type]
    choices = []
    for name, model in models.items():
        reference = references[model, "validation"]
        definition = definitions["$defs"][reference["$ref"].rpartition("/")[2]]
        definition["properties"]["extends"] = {
            "type": "string",
            "description": "A file to start from.",
        }
        chosen = {"required": ["analysis"], "properties": {"analysis": {"const": name}}}
        choices.append({"if": chosen, "then": reference})
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "wgfsa parameter file",
        "type": "object",
        "properties": {"analysis": {"type": "string", "examples": list(ANALYSES)}},
        "allOf": choices,
        **definitions,
    }


if __name__ == "__main__":
    print(json.dumps(schema(), indent=1))
