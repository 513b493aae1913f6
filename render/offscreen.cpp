#include "render/offscreen.hpp"

#include <epoxy/egl.h>

#include <algorithm>
#include <array>

#include "render/gl/objects.hpp"

namespace supple {
namespace {

/// Displays that need no window system: Mesa's, then each device's, which is how other drivers offer them.
std::vector<EGLDisplay> headlessDisplays() {
    std::vector<EGLDisplay> displays;
    const auto has = [](const char* extension) { return epoxy_has_egl_extension(EGL_NO_DISPLAY, extension); };
    if (!epoxy_has_egl() || !has("EGL_EXT_platform_base")) return displays;
    if (has("EGL_MESA_platform_surfaceless")) {
        displays.push_back(eglGetPlatformDisplayEXT(EGL_PLATFORM_SURFACELESS_MESA, nullptr, nullptr));
    }
    if (has("EGL_EXT_platform_device")) {
        std::array<EGLDeviceEXT, 8> devices{};
        EGLint found = 0;
        eglQueryDevicesEXT(count(devices), devices.data(), &found);
        for (int device = 0; device < found; ++device) {
            displays.push_back(eglGetPlatformDisplayEXT(EGL_PLATFORM_DEVICE_EXT, devices[device], nullptr));
        }
    }
    return displays;
}

EGLContext createContext(EGLDisplay display) {
    if (eglInitialize(display, nullptr, nullptr) == EGL_FALSE || eglBindAPI(EGL_OPENGL_API) == EGL_FALSE) {
        return EGL_NO_CONTEXT;
    }
    constexpr std::array wanted{EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_NONE};
    EGLConfig config = nullptr;
    EGLint found = 0;
    eglChooseConfig(display, wanted.data(), &config, 1, &found);
    constexpr std::array version{
        EGL_CONTEXT_MAJOR_VERSION,           3,       EGL_CONTEXT_MINOR_VERSION, 3, EGL_CONTEXT_OPENGL_PROFILE_MASK,
        EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT, EGL_NONE};
    return eglCreateContext(display, config, EGL_NO_CONTEXT, version.data());
}

/// The display is never terminated: every context of the process shares it, and EGL does not count its users.
class Context {
public:
    Context() {
        for (EGLDisplay display : headlessDisplays()) {
            display_ = display;
            context_ = createContext(display);
            if (context_ == EGL_NO_CONTEXT) continue;
            if (makeCurrent()) return;
            eglDestroyContext(display_, context_);
        }
        throw GraphicsError(
            "Pictures need OpenGL 3.3 through EGL, and no driver offers it. On Debian, install libegl1, libegl-mesa0 "
            "and libgl1-mesa-dri.");
    }
    ~Context() {
        eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
        eglDestroyContext(display_, context_);
    }
    Context(const Context&) = delete;
    Context& operator=(const Context&) = delete;

    bool makeCurrent() { return eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, context_) == EGL_TRUE; }

private:
    EGLDisplay display_ = EGL_NO_DISPLAY;
    EGLContext context_ = EGL_NO_CONTEXT;
};

Image readPixels(int width, int height) {
    const std::ptrdiff_t rowBytes = std::ptrdiff_t{4} * width;
    Image image{.width = width, .height = height, .rgba = std::vector<std::uint8_t>(rowBytes * height)};
    glReadPixels(0, 0, width, height, GL_RGBA, GL_UNSIGNED_BYTE, image.rgba.data());
    const auto row = [&](int y) { return image.rgba.begin() + (y * rowBytes); };
    for (int y = 0; y < height / 2; ++y) std::swap_ranges(row(y), row(y + 1), row(height - 1 - y));
    return image;
}

}  // namespace

void checkOffscreenGraphics() {
    const Context trial;
}

struct Offscreen::Parts {
    Context context;
    Renderer renderer;
    gl::TextureTarget target;
    bool live = false;
};

Offscreen::Offscreen(bool live) : parts_(std::make_unique<Parts>()) {
    parts_->live = live;
}

Offscreen::~Offscreen() {
    parts_->context.makeCurrent();
}

Renderer& Offscreen::renderer() {
    if (!parts_->context.makeCurrent()) throw GraphicsError("The graphics driver has lost its context.");
    return parts_->renderer;
}

Image Offscreen::picture(const Snapshot& snapshot, const Camera& camera, const ViewOptions& options, int width,
                         int height, double pixelRatio) {
    Renderer& current = renderer();
    if (pixelRatio <= 0) pixelRatio = std::max(std::min(width / 800.0, height / 600.0), 0.85);
    parts_->target.begin(GL_RGBA8, width, height);
    current.draw(snapshot, camera, options,
                 {.framebuffer = parts_->target.id(),
                  .width = width,
                  .height = height,
                  .pixelRatio = pixelRatio,
                  .live = parts_->live});
    return readPixels(width, height);
}

}  // namespace supple
