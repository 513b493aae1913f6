#pragma once

#include <memory>
#include <utility>

namespace supple {

/// An optional immutable value that is cheap to copy and is compared by content. A header can hold one of a type that
/// it only declares, which keeps that type's header out of everything else.
template <class Value>
class Opaque {
public:
    Opaque() = default;
    static Opaque of(Value value) {
        Opaque opaque;
        opaque.value_ = std::make_shared<const Value>(std::move(value));
        opaque.equal_ = [](const Value& a, const Value& b) { return a == b; };
        return opaque;
    }

    explicit operator bool() const { return value_ != nullptr; }
    const Value& operator*() const { return *value_; }
    const Value* operator->() const { return value_.get(); }

    bool operator==(const Opaque& other) const {
        return value_ == other.value_ || (value_ && other.value_ && equal_(*value_, *other.value_));
    }

private:
    std::shared_ptr<const Value> value_;
    bool (*equal_)(const Value&, const Value&) = nullptr;
};

}  // namespace supple
