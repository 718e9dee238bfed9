#pragma once

#include "core/io/exchange/unique_names.h"
#include "core/lang/syntax.h"
#include "core/model/model.h"

namespace diceflow {

/// Elements that a rewritten equation needs beside itself.
class Helpers {
public:
    /// They are named after the owner, and are arrays if it is one.
    Helpers(const Element& owner, UniqueNames& names)
        : m_owner(owner.name), m_over(owner.over), m_names(names) {}

    std::string newName(std::string_view role) {
        return m_names.claim(m_owner + "_" + std::string(role));
    }
    Element& add(ElementKind kind, const std::string& name, const Syntax& equation);
    /// A stock with one flow for its net rate.
    void addLevel(const std::string& name, const Syntax& initial, const Syntax& rate);
    /// A reference to a new auxiliary with that value, unless the value is a reference already.
    Syntax hold(const Syntax& value, std::string_view role);

    std::vector<Element> elements; ///< Without ids.

private:
    std::string m_owner;
    std::vector<std::string> m_over;
    UniqueNames& m_names;
};

} // namespace diceflow
