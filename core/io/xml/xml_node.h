#pragma once

#include <optional>
#include <string>
#include <vector>

namespace diceflow {

/// An XML element. Names keep their prefix (`isee:prefs`), since files often fail to declare it,
/// and look-ups ignore letter case only where they say so.
struct XmlNode {
    using Attributes = std::vector<std::pair<std::string, std::string>>;

    std::string name;
    Attributes attributes{};
    std::string text{};
    std::vector<XmlNode> children{};
    int line = 0;

    /// Null if it is absent.
    [[nodiscard]] const std::string* findAttribute(std::string_view key) const;
    [[nodiscard]] std::string attribute(std::string_view key,
                                        std::string_view otherwise = {}) const;
    /// Unset if the attribute is absent or not a number.
    [[nodiscard]] std::optional<double> number(std::string_view key) const;
    /// `true` and `false` in any letter case, or 1 and 0.
    [[nodiscard]] bool flag(std::string_view key, bool otherwise = false) const;

    /// The first child of that name, or null.
    [[nodiscard]] const XmlNode* child(std::string_view childName) const;
    [[nodiscard]] std::vector<const XmlNode*> all(std::string_view childName) const;
    /// Trimmed; empty if there is no such child.
    [[nodiscard]] std::string childText(std::string_view childName) const;

    XmlNode& set(std::string_view key, std::string_view value);
    XmlNode& setNumber(std::string_view key, double value);
    XmlNode& setFlag(std::string_view key, bool value);
    /// Returns the new child, which is valid until the next is added.
    XmlNode& add(std::string_view childName, std::string_view childText = {});
};

/// Reads UTF-8 text, whatever its declaration says. Throws a Refusal with the line of a fault.
/// Refuses declared entities and attributes, so nothing expands and no other file is read.
XmlNode parseXml(std::string_view text);

/// The name of the outer element, without a prefix. Throws like parseXml.
std::string xmlRootName(std::string_view text);

std::string printXml(const XmlNode& root);

} // namespace diceflow
