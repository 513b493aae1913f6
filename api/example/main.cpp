// Lifts the first body of a scene by one of its vertices, lets go, and prints its height as it falls.

#include <iostream>
#include <supple/simulation.hpp>

int main(int argc, char** argv) try {
    if (argc != 2) throw supple::Error("usage: lift SCENE-OR-MESH");
    supple::Simulation simulation(argv[1], {"bodies.0.name=toy", "bodies.0.model.quality=draft"});
    std::cout << simulation.mass("toy") << " kg, " << simulation.triangles("toy").size() << " triangles\n";

    const auto [x, y, z] = simulation.vertices("toy").front();
    const auto point = [&](double height) {
        return '[' + std::to_string(x) + ',' + std::to_string(height) + ',' + std::to_string(z) + ']';
    };
    simulation.apply(R"({"body": "toy", "grab": {"firm": true, "at": )" + point(y) + "}}");
    simulation.apply(R"({"drag": {"seconds": 0.8, "to": )" + point(y + 1) + "}}");
    simulation.runUntil(1);
    simulation.apply(R"({"release": {}})");

    for (const double seconds : {1.0, 1.5, 2.0}) {
        simulation.runUntil(seconds);
        std::cout << seconds << " s: " << simulation.centreOfMass("toy")[1] << " m\n";
    }
    return 0;
} catch (const supple::Error& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
