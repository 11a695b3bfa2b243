"""The API's shapes for what is worked out from breaks."""

from typing import Any

from rest_framework import serializers as fields
from rest_framework.serializers import Serializer

from core.api.serializers import CheckSerializer


class StrengthNeedSerializer(Serializer[Any]):
    purpose = fields.CharField()
    strength = fields.FloatField()
    last_test = fields.IntegerField(source="last.pk", allow_null=True, help_text="The one that governs.")


class SetStandingSerializer(Serializer[Any]):
    id = fields.IntegerField(source="set.pk")
    left = fields.IntegerField(help_text="How many are unbroken.")
    labels = fields.ListField(child=fields.CharField(), help_text="Those that may be left: no break names them.")
    due = fields.BooleanField()


class SpecimenSerializer(Serializer[Any]):
    strength = fields.FloatField(source="cylinder.strength", help_text="Load over area.")
    factor = fields.FloatField(help_text="For a short specimen.")
    counted = fields.FloatField(help_text="What it counts as, unless it is set aside.")


class JudgedTestSerializer(Serializer[Any]):
    id = fields.IntegerField(source="test.pk")
    corrected = fields.BooleanField(source="test.corrected")
    specimens = SpecimenSerializer(many=True, help_text="In the order of the test's breaks.")
    checks = CheckSerializer(many=True)


class CastCylindersSerializer(Serializer[Any]):
    needs = StrengthNeedSerializer(many=True)
    sets = SetStandingSerializer(many=True)
    sampling = CheckSerializer(many=True)
    stripping = CheckSerializer(many=True)
    tests = JudgedTestSerializer(many=True)
    cores = JudgedTestSerializer(many=True)


class FittedLineSerializer(Serializer[Any]):
    intercept = fields.FloatField()
    slope = fields.FloatField()
    count = fields.IntegerField()
    error = fields.FloatField(help_text="The standard deviation about the line.")
    r_squared = fields.FloatField()
    least = fields.FloatField(help_text="With `greatest`, the range that the data cover.")
    greatest = fields.FloatField()


class StrengthSampleSerializer(Serializer[Any]):
    day = fields.DateField()
    cast = fields.IntegerField(source="cast.pk", allow_null=True, help_text="Null for a past result.")
    release = fields.FloatField(allow_null=True)
    strength = fields.FloatField()


class ControlSerializer(Serializer[Any]):
    mean = fields.FloatField()
    deviation = fields.FloatField()
    within = fields.FloatField(allow_null=True, help_text="The standard deviation within a test.")
    moving_means = fields.ListField(child=fields.FloatField(), help_text="Of three, from the third test on.")
    cusum = fields.ListField(child=fields.FloatField())


class MixStrengthSerializer(Serializer[Any]):
    """As strengths of the large cylinder, the oldest test first."""

    samples = StrengthSampleSerializer(many=True)
    control = ControlSerializer(allow_null=True)
    required_mean = fields.FloatField(source="required", allow_null=True)
    gain = FittedLineSerializer(allow_null=True, help_text="28-day strength against release strength.")
    checks = CheckSerializer(many=True)


class SizeRangeSerializer(Serializer[Any]):
    start = fields.FloatField(help_text="The small cylinder's strength.")
    end = fields.FloatField(allow_null=True)
    count = fields.IntegerField()
    mean = fields.FloatField(allow_null=True)
    low = fields.FloatField(allow_null=True, help_text="With `high`, the mean's 95% limits.")
    high = fields.FloatField(allow_null=True)
    ratio = fields.FloatField(help_text="What an approval would put in force.")


class MixSizesSerializer(Serializer[Any]):
    ranges = SizeRangeSerializer(many=True)
    in_force = fields.SerializerMethodField(help_text="The ratio of each range.")
    approved = fields.IntegerField(source="approved.pk", allow_null=True, help_text="The size correlation.")
    lapsed = fields.BooleanField()
    to_approve = fields.BooleanField()

    def get_in_force(self, sizes: Any) -> list[float]:
        return [ratio for _, ratio in sizes.in_force]


class EstimateSerializer(Serializer[Any]):
    """The fit and its 95% prediction band."""

    low = fields.FloatField()
    strength = fields.FloatField()
    high = fields.FloatField()


class ReboundLineSerializer(Serializer[Any]):
    hammer = fields.IntegerField(source="hammer.pk")
    age = fields.CharField()
    line = FittedLineSerializer(allow_null=True)
    outside = fields.IntegerField(allow_null=True, help_text="Readings outside the 95% limits of one result.")
    estimate = EstimateSerializer(allow_null=True, help_text="At `number`, if the readings cover it.")
    checks = CheckSerializer(many=True)
