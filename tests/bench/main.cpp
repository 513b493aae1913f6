#include <CLI/CLI.hpp>
#include <iostream>

#include "cases.hpp"
#include "core/numerics/instruction_set.hpp"

int main(int argc, char** argv) {
    using namespace supple;
    using namespace supple::bench;
    CLI::App app(
        "Measures Supple beside MuJoCo and Bullet, and prints Markdown tables. Exits with 1 if a target is missed.");
    const std::vector<std::string> all{"mesh",    "beam",    "bullet",  "ball",     "ten",    "hundred", "thousand",
                                       "drawing", "gallery", "scaling", "accuracy", "motion", "methods"};
    std::vector<std::string> cases = all;
    std::string mesh;
    std::string spot;
    std::string plot;
    std::string instructions = instructionSets().front();
    app.add_option("cases", cases, "What to measure (default: all)")->check(CLI::IsMember(all));
    app.add_option("--mesh", mesh, "A scan to open and drop, in place of the generated one")->check(CLI::ExistingFile);
    app.add_option("--spot", spot, "Spot's triangulated OBJ, for the piles and the accuracy cases on it")
        ->check(CLI::ExistingFile);
    app.add_option("--plot", plot, "Where to write an SVG of error against step time");
    app.add_option("--instructions", instructions, "The kernels to use")->check(CLI::IsMember(instructionSets()));
    CLI11_PARSE(app, argc, argv);

    try {
        useInstructionSet(instructions);
        const auto wanted = [&](const char* name) { return std::ranges::count(cases, name) > 0; };
        std::cout << "Kernels: " << instructions
                  << ". MuJoCo is a WebAssembly build, and a native one is probably faster.\n";
        Scoreboard board;
        if (wanted("mesh")) dropMesh(mesh, board);
        if (wanted("beam") || wanted("bullet")) raceBeams(wanted("bullet"), plot, board);
        if (wanted("ball")) raceBalls(board);
        if (wanted("ten")) raceFew(spot, board);
        if (wanted("hundred")) raceMany(spot, board);
        if (wanted("thousand")) growPile(spot, board);
        if (wanted("drawing")) drawPile(spot);
        if (wanted("gallery")) playGallery(board);
        if (wanted("scaling")) scaleUp(board);
        if (wanted("accuracy")) tabulateAccuracy(spot);
        if (wanted("motion")) tabulateMotion();
        if (wanted("methods")) raceMethods(board);
        board.print();
        return board.missed() > 0 ? 1 : 0;
    } catch (const std::exception& error) {
        std::cerr << "supple_bench: " << error.what() << '\n';
        return 2;
    }
}
