#include "api/python/hosted.hpp"

namespace supple::python {
namespace {

namespace py = pybind11;

/// Taking the GIL can mean a wait of 5 ms for another thread, so signals are looked for no more often than this.
constexpr std::chrono::milliseconds signalInterval{50};

bool handlerRaised() {
    const py::gil_scoped_acquire gil;
    return PyErr_Occurred() != nullptr || PyErr_CheckSignals() != 0;
}

}  // namespace

Hosted::Hosted(SimulationOptions options, const std::function<Simulation(const SimulationOptions&)>& open) {
    options.onWarning = [this](const std::string& message) { warnings_.push_back(message); };
    options.shouldStop = [this] { return signalRaised(); };
    withoutGil([&] { simulation_ = open(options); });
}

bool Hosted::signalRaised() {
    if (user_ != std::this_thread::get_id() || !onMainThread_) return false;
    const auto now = std::chrono::steady_clock::now();
    if (now < nextLook_) return false;
    nextLook_ = now + signalInterval;
    return handlerRaised();
}

void Hosted::withoutGil(const std::function<void()>& work) {
    if (user_ == std::this_thread::get_id())
        throw Error("a signal handler cannot use the simulation that it interrupts");
    const py::module_ threading = py::module_::import("threading");
    const bool onMainThread = threading.attr("main_thread")().is(threading.attr("current_thread")());
    std::vector<std::string> warnings;
    std::exception_ptr failure;

    // Python ends a daemon thread that asks for the GIL during shutdown, which a destructor would not survive.
    PyThreadState* const thread = PyEval_SaveThread();
    std::unique_lock lock(mutex_, std::defer_lock);
    while (!lock.try_lock_for(signalInterval) && !(onMainThread && handlerRaised())) {
    }
    if (lock.owns_lock()) {
        user_ = std::this_thread::get_id();
        onMainThread_ = onMainThread;
        nextLook_ = std::chrono::steady_clock::now() + signalInterval;
        try {
            work();
        } catch (...) {
            failure = std::current_exception();
        }
        warnings.swap(warnings_);
        user_ = std::thread::id();
        lock.unlock();
    }
    PyEval_RestoreThread(thread);

    if (PyErr_Occurred() != nullptr) throw py::error_already_set();
    for (const std::string& message : warnings) {
        py::module_::import("warnings")
            .attr("warn")(decoded(message), py::module_::import("supple._core").attr("SimulationWarning"));
    }
    if (failure) std::rethrow_exception(failure);
}

py::str decoded(std::string_view text) {
    return py::bytes(text.data(), text.size()).attr("decode")("utf-8", "replace");
}

}  // namespace supple::python
