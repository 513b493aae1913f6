#pragma once

#include <functional>
#include <optional>
#include <type_traits>
#include <utility>
#include <variant>

#include "core/scene/scene.hpp"

namespace supple {

/// The way to one part of a scene. It leads to null where a scene has no such part.
template <class Value>
class Ref {
public:
    explicit Ref(std::function<Value*(Scene&)> find) : find_(std::move(find)) {}
    Value* operator()(Scene& scene) const { return find_(scene); }

    /// On to what `step` finds from here, which may be null.
    template <class Step>
    [[nodiscard]] auto then(const Step& step) const {
        using Next = std::remove_pointer_t<std::invoke_result_t<Step, Value&>>;
        return Ref<Next>([find = find_, step](Scene& scene) -> Next* {
            Value* value = find(scene);
            return value != nullptr ? step(*value) : nullptr;
        });
    }
    template <class Member, class Owner>
    Ref<Member> operator/(Member Owner::* member) const {
        return then([member](Value& value) { return &(value.*member); });
    }
    /// On to one alternative of a variant.
    template <class Alternative>
    [[nodiscard]] Ref<Alternative> as() const {
        return then([](Value& value) { return std::get_if<Alternative>(&value); });
    }

private:
    std::function<Value*(Scene&)> find_;
};

/// The way to a whole scene that has the part which `part` leads to, for a property that needs more than that part.
template <class Value>
Ref<Scene> owning(const Ref<Value>& part) {
    return Ref<Scene>([part](Scene& scene) { return part(scene) != nullptr ? &scene : nullptr; });
}

/// A value that a field shows and sets. The field is hidden while `get` gives nothing, and `set` is then not called.
template <class Value>
struct Property {
    /// A stored value, as it is. Enumerations and integers are converted.
    template <class Stored>
    Property(const Ref<Stored>& ref)  // NOLINT(*-explicit-*): lets most rows name just a member.
        : Property(
              ref, [](const Stored& stored) { return static_cast<Value>(stored); },
              [](Stored& stored, const Value& value) { stored = static_cast<Stored>(value); }) {}

    /// A value worked out from its owner.
    template <class Owner, class Read, class Write>
    Property(const Ref<Owner>& ref, const Read& read, const Write& write)
        : get([ref, read = std::decay_t<const Read>(read)](Scene& scene) -> std::optional<Value> {
              Owner* owner = ref(scene);
              if (owner == nullptr) return std::nullopt;
              return read(*owner);
          }),
          set([ref, write = std::decay_t<const Write>(write)](Scene& scene, const Value& value) {
              write(*ref(scene), value);
          }) {}

    std::function<std::optional<Value>(Scene&)> get;
    std::function<void(Scene&, const Value&)> set;
};

}  // namespace supple
