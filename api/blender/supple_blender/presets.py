"""The materials that Supple's window offers too."""

from typing import NamedTuple


class Preset(NamedTuple):
    young: float  # Pa
    poisson: float
    density: float  # kg/m³
    damping: float  # s


PRESETS = {
    "Fat": Preset(3e3, 0.45, 920, 0.04),
    "Jelly": Preset(1e4, 0.45, 1050, 0.005),
    "Muscle": Preset(3e4, 0.45, 1060, 0.02),
    "Foam": Preset(5e4, 0.2, 50, 0.001),
    "Skin": Preset(2e5, 0.45, 1100, 0.008),
    "Silicone": Preset(3e5, 0.47, 1100, 0.001),
    "Rubber": Preset(2e6, 0.47, 1100, 1.5e-4),
    "Cartilage": Preset(1e7, 0.4, 1100, 7e-4),
    "Tendon": Preset(5e8, 0.4, 1150, 1e-4),
    "Plastic": Preset(2e9, 0.37, 1100, 4e-5),
    "Wood": Preset(1e10, 0.3, 600, 3e-5),
    "Bone": Preset(1.5e10, 0.3, 1900, 3e-5),
    "Steel": Preset(2e11, 0.3, 7850, 1e-5),
}
