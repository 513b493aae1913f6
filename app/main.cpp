#include <iostream>

#include "app/batch.hpp"
#ifndef SUPPLE_HEADLESS
#include "ui/application.hpp"
#endif

namespace supple {
namespace {

#ifdef SUPPLE_HEADLESS
int runWindow(const std::filesystem::path& /*file*/) {
    throw InputError("this program has no window; use its commands run, verify and compare, or start supple");
}
#endif

struct Perform {
    int operator()(const Answer& answer) const {
        print(answer.text);
        return exit_status::done;
    }
    int operator()(const WindowOptions& options) const { return runWindow(options.file); }
    int operator()(const RunOptions& options) const { return run(options); }
    int operator()(const VerifyOptions& options) const { return verify(options); }
    int operator()(const CompareOptions& options) const { return compare(options); }
};

int complain(const char* message, int status) {
    std::cerr << "supple: " << message << '\n';
    return status;
}

}  // namespace
}  // namespace supple

int main(int argc, char** argv) {
    using namespace supple;
    try {
        return std::visit(Perform(), parseCommandLine(argc, argv));
    } catch (const SimulationError& error) {
        return complain(error.what(), exit_status::simulationFailed);
    } catch (const std::runtime_error& error) {
        // Input, output and graphics: what the user can mend.
        return complain(error.what(), exit_status::badInput);
    } catch (const std::bad_alloc&) {
        return complain("there is not enough memory", exit_status::simulationFailed);
    } catch (const std::exception& error) {
        return complain(error.what(), exit_status::simulationFailed);
    }
}
