"""The settings of an object, of a scene and of the add-on."""

import math
from typing import Any

import bpy
from bpy.props import BoolProperty, EnumProperty, FloatProperty, FloatVectorProperty, IntProperty, StringProperty

from .presets import PRESETS

USUAL = PRESETS["Silicone"]
PRESET_ITEMS = [(name.upper(), name, f"{preset.young / 1000:,.0f} kPa, {preset.density:.0f} kg/m³")
                for name, preset in PRESETS.items()] + [("CUSTOM", "Custom", "Values of your own")]


def matching_preset(settings: Any) -> int:
    for index, preset in enumerate(PRESETS.values()):
        if all(math.isclose(getattr(settings, key), value, rel_tol=1e-5) for key, value in preset._asdict().items()):
            return index
    return len(PRESETS)


def take_preset(settings: Any, index: int) -> None:
    if index < len(PRESETS):
        for key, value in list(PRESETS.values())[index]._asdict().items():
            setattr(settings, key, value)


class SuppleObjectSettings(bpy.types.PropertyGroup):
    role: EnumProperty(name="Role", options=set(), items=[
        ("NONE", "None", "Supple ignores it"),
        ("SOFT", "Soft", "Supple simulates it"),
        ("COLLIDER", "Collider", "It follows its animation, and pushes soft objects")])
    preset: EnumProperty(name="Material", options=set(), items=PRESET_ITEMS, get=matching_preset, set=take_preset,
                         description="Sets the four values below")
    young: FloatProperty(name="Stiffness (Pa)", options=set(), default=USUAL.young, min=1, max=1e14, precision=0,
                         step=100000, description="Young's modulus. Jelly is about 10,000 and rubber 2,000,000")
    poisson: FloatProperty(name="Bulge", options=set(), default=USUAL.poisson, min=0, max=0.499,
                           description="Poisson's ratio: cork is 0, and rubber nearly 0.5")
    density: FloatProperty(name="Density (kg/m³)", options=set(), default=USUAL.density, min=0.01, max=1e6,
                           precision=0, step=1000, description="Water has 1000")
    damping: FloatProperty(name="Damping (s)", options=set(), default=USUAL.damping, min=0, soft_max=0.1, precision=4,
                           step=0.1, description="How quickly a wobble dies down. It does not slow a fall or a spin")
    friction: FloatProperty(name="Friction", options=set(), default=0.5, min=0, soft_max=1,
                            description="0 is ice and 1 is rubber. A contact uses the smaller of its two values")
    ground: BoolProperty(name="Endless Ground", options=set(), description="Everything below its top, along its own Z, "
                         "is solid and has no edge. It is the most exact floor")
    pin_group: StringProperty(name="Pins", description="Vertices with half the weight or more keep to the animation")
    rigid_group: StringProperty(name="Rigid", description="The material under half the weight or more never deforms")
    stiffness_group: StringProperty(name="Stiffness", description="Blends from the material's stiffness to another")
    painted_young: FloatProperty(name="At Full Weight (Pa)", options=set(), default=1e7, min=1, max=1e14, precision=0,
                                 step=100000, description="Young's modulus where the group's weight is 1")
    quality: EnumProperty(name="Quality", options=set(), default="NORMAL", items=[
        ("DRAFT", "Draft", "The quickest"),
        ("NORMAL", "Normal", "Right for most shots"),
        ("FINE", "Fine", "The most exact, and the best for thin limbs")])
    self_contact: BoolProperty(name="Self Collision", options=set(), default=True,
                               description="Whether its parts collide with each other")
    velocity: FloatVectorProperty(name="Starting Velocity", options=set(), subtype="VELOCITY", unit="VELOCITY",
                                  description="Along the world's axes")
    bone_thickness: FloatProperty(name="Bone Thickness", options=set(), default=0.4, min=0, max=1, subtype="FACTOR",
                                  description="The share of a limb that keeps to the armature. Less leaves more flesh")
    after_modifier: StringProperty(name="After Modifier", description="The last modifier whose result is simulated. "
                                   "By default the last Armature or Mirror. Later ones act on the bake")


class SuppleSceneSettings(bpy.types.PropertyGroup):
    step_rate: IntProperty(name="Steps a Second", options=set(), default=60, min=1, max=10000,
                           description="The fewest time steps, rounded up to a whole number for each frame")
    cache_folder: StringProperty(name="Cache Folder", default="//supple_cache", subtype="DIR_PATH",
                                 description="Where bakes are kept, in a folder with the name of the blend file")
    joints: IntProperty(name="Most Bones", options=set(), default=128, min=1, max=1024,
                        description="For each object in Bake to Bones. Only as many are used as the motion needs")
    rigid_bones: BoolProperty(name="No Bone Scale", options=set(),
                              description="In Bake to Bones, for engines that cannot play scaled bones")


class SupplePreferences(bpy.types.AddonPreferences):
    bl_idname = __package__

    program: StringProperty(name="Program", subtype="FILE_PATH", description="The program supple. If this is empty, "
                            "the one that the environment's SUPPLE names, or else the one on the path")

    def draw(self, context: bpy.types.Context) -> None:
        self.layout.prop(self, "program")


CLASSES = (SuppleObjectSettings, SuppleSceneSettings, SupplePreferences)
