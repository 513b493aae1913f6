#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "measure.hpp"

namespace supple::bench {

/// One way of simulating the reference cantilever, on one thread.
struct BeamRun {
    std::string name;
    StepTimes times;          ///< Of the first two seconds.
    double restError = 0;     ///< The resting tip's distance from CalculiX's, over its displacement.
    double swingSeconds = 0;  ///< When the tip first passes its resting height.
};

/// Races Supple and MuJoCo on the cantilever, and Bullet too if asked. Writes an SVG plot if a path is given.
void raceBeams(bool withBullet, const std::filesystem::path& plot, Scoreboard& board);
void writePlot(const std::filesystem::path& path, const std::vector<BeamRun>& supple, const BeamRun& mujoco,
               const std::vector<BeamRun>& bullet);
/// An undamped ball bounces on a floor, in Supple and in MuJoCo.
void raceBalls(Scoreboard& board);

struct Pile {
    Scene scene;
    double halfWidth = 0;  ///< Of the square pit.
    double size = 0;       ///< The diagonal of one body.
};

/// About three layers of bodies, turned at random, above a pit that just holds one layer. With an empty path, the mesh
/// is a stand-in of 5,900 triangles.
Pile makePile(const std::filesystem::path& mesh, int bodies);
/// Piles of ten and of a hundred, in Supple and in MuJoCo.
void raceFew(const std::filesystem::path& mesh, Scoreboard& board);
void raceMany(const std::filesystem::path& mesh, Scoreboard& board);
/// A thousand against a hundred.
void growPile(const std::filesystem::path& mesh, Scoreboard& board);
void drawPile(const std::filesystem::path& mesh);

/// Opens, paints and drops a mesh; with an empty path, a stand-in of 69,000 triangles.
void dropMesh(const std::filesystem::path& mesh, Scoreboard& board);
/// Every sample's set-up, and its first seconds.
void playGallery(Scoreboard& board);
/// More vertices, voxels, frames and bodies.
void scaleUp(Scoreboard& board);
/// Errors against CalculiX and against the full grid. The cases on Spot need its path.
void tabulateAccuracy(const std::filesystem::path& spot);
/// Rebound, spin and rolling against the time step.
void tabulateMotion();

/// Every method on the cantilever, and the spring network against integration in every voxel.
void raceMethods(Scoreboard& board);

/// The generated creature with about that many triangles, as a bare model would be opened.
Scene creatureScene(int triangles);

}  // namespace supple::bench
