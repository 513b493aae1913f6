#pragma once

#include <memory>

#include "ui/tools/tool.hpp"

// Each tool lives in the file of its name.

namespace supple {

std::unique_ptr<Tool> makePullTool(Document& document, Viewport& viewport);
std::unique_ptr<Tool> makePokeTool(Document& document, Viewport& viewport);
std::unique_ptr<Tool> makePaintTool(Document& document, Viewport& viewport);
std::unique_ptr<Tool> makeMuscleTool(Document& document, Viewport& viewport);
std::unique_ptr<Tool> makeAttachTool(Document& document, Viewport& viewport);
std::unique_ptr<Tool> makeFrameTool(Document& document, Viewport& viewport);
/// `exportPose` joins its bar.
std::unique_ptr<Tool> makePoseTool(Document& document, Viewport& viewport, QAction* exportPose);
std::unique_ptr<Tool> makePlaceTool(Document& document, Viewport& viewport);
std::unique_ptr<Tool> makeProbeTool(Document& document, Viewport& viewport);

}  // namespace supple
