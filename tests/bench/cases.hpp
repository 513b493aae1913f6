#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "measure.hpp"

namespace supple::bench {

/// One way of simulating the reference cantilever, on one thread.
struct BeamRun {
    std::string name;
    double stepMilliseconds = 0;  ///< The mean over the first two seconds.
    double restError = 0;         ///< The resting tip's distance from CalculiX's, over its displacement.
    double swingSeconds = 0;      ///< When the tip first passes its resting height.
};

BeamRun runBulletBeam(const Vec3i& cells);
BeamRun runSuppleBeam(Quality quality);

/// Races the two on the cantilever. `yardstick` is Bullet's run within 5%. Writes an SVG plot if a path is given.
void raceBeams(const BeamRun& yardstick, const std::filesystem::path& plot, Scoreboard& board);
void writePlot(const std::filesystem::path& path, const std::vector<BeamRun>& supple,
               const std::vector<BeamRun>& bullet);

/// Opens and drops a mesh; with an empty path, a stand-in of 69,000 triangles.
void dropMesh(const std::filesystem::path& mesh, double bulletStep, Scoreboard& board);
/// More vertices, voxels, frames and bodies.
void scaleUp(Scoreboard& board);
/// Piles of ten and a hundred; with an empty path, of a stand-in of 5,900 triangles.
void pileUp(const std::filesystem::path& mesh, double bulletStep, Scoreboard& board);
/// Errors against CalculiX and against the full grid. The cases on Spot need its path.
void tabulateAccuracy(const std::filesystem::path& spot);
/// Rebound, spin and rolling against the time step.
void tabulateMotion();

/// Every method on the cantilever, and the spring network against integration in every voxel.
void raceMethods(Scoreboard& board);

/// The generated creature with about that many triangles, as a bare model would be opened.
Scene creatureScene(int triangles);

}  // namespace supple::bench
