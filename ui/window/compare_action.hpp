#pragma once

class QAction;

namespace supple {

class Document;
class Viewport;

/// A switch that sets the chosen body's linked copies beside it, one for each method, and takes them away again.
QAction* makeCompareAction(Document& document, Viewport& viewport);

}  // namespace supple
