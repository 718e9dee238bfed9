#include "core/io/xml/xml_node.h"

#include "core/io/text.h"
#include "core/io/text_file.h"
#include "core/model/problem.h"

#include <QXmlStreamReader>
#include <QXmlStreamWriter>

#include <algorithm>

namespace diceflow {
namespace {

class XmlParser {
public:
    explicit XmlParser(std::string_view text) {
        // Checked in the text, since Qt expands the entities of a declaration while it reads it.
        // Default attributes multiply too: each is copied into every element.
        if (const std::size_t at = text.find("<!DOCTYPE");
            at != std::string_view::npos &&
            (text.find("<!ENTITY", at) != std::string_view::npos ||
             text.find("<!ATTLIST", at) != std::string_view::npos)) {
            refuseLine(positionIn(text, at).line,
                       "The file declares XML entities or attributes, which no model format uses "
                       "and Diceflow does not expand.");
        }
        // The text is decoded already, so the declaration has done its work.
        const std::size_t first = std::min(text.find('<'), text.size());
        if (const std::size_t end = text.find("?>", first);
            text.substr(first).starts_with("<?xml") && end != std::string_view::npos) {
            m_linesBefore = positionIn(text, end).line - 1;
            text.remove_prefix(end + 2);
        }
        m_reader.setNamespaceProcessing(false);
        m_reader.addData(QByteArray(text.data(), static_cast<qsizetype>(text.size())));
    }

    /// Moves to the outer element and gives its name.
    std::string root() {
        if (!m_reader.readNextStartElement()) {
            refuse(m_reader.errorString().toStdString());
        }
        return m_reader.qualifiedName().toString().toStdString();
    }

    XmlNode document() {
        root();
        XmlNode node = element(0);
        while (!m_reader.atEnd()) {
            m_reader.readNext();
        }
        // Having been given its data piecewise, the reader expects more even after a whole
        // document.
        if (m_reader.hasError() &&
            m_reader.error() != QXmlStreamReader::PrematureEndOfDocumentError) {
            refuse(m_reader.errorString().toStdString());
        }
        return node;
    }

private:
    static constexpr int deepest = 100;
    static constexpr std::size_t mostNodes = 3'000'000;

    [[nodiscard]] int line() const {
        return static_cast<int>(m_reader.lineNumber()) + m_linesBefore;
    }

    [[noreturn]] void refuse(const std::string& cause) const {
        refuseLine(line(), "The XML is not well formed: " + cause);
    }

    XmlNode element(int depth) {
        XmlNode node{.name = m_reader.qualifiedName().toString().toStdString(), .line = line()};
        for (const QXmlStreamAttribute& attribute : m_reader.attributes()) {
            node.attributes.emplace_back(attribute.qualifiedName().toString().toStdString(),
                                         attribute.value().toString().toStdString());
        }
        m_nodes += 1 + node.attributes.size() / 4;
        if (depth > deepest || m_nodes > mostNodes) {
            refuse("it has too many elements, or they are nested too deeply.");
        }
        while (m_reader.readNext() != QXmlStreamReader::EndElement) {
            if (m_reader.hasError()) {
                refuse(m_reader.errorString().toStdString() + " The open element is <" + node.name +
                       "> of line " + std::to_string(node.line) + ".");
            }
            if (m_reader.isStartElement()) {
                node.children.push_back(element(depth + 1));
            } else if (m_reader.isEntityReference()) {
                refuse("the entity &" + m_reader.name().toString().toStdString() + "; is unknown.");
            } else if (m_reader.isCharacters()) {
                node.text += m_reader.text().toString().toStdString();
            }
        }
        return node;
    }

    QXmlStreamReader m_reader;
    int m_linesBefore = 0;
    std::size_t m_nodes = 0;
};

/// XML cannot hold most control characters at all.
QString xmlSafe(std::string_view text) {
    QString safe = toQt(text);
    for (QChar& letter : safe) {
        if ((letter.unicode() < 0x20 && letter != '\n' && letter != '\t') ||
            letter.unicode() >= 0xFFFE) {
            letter = ' ';
        }
    }
    return safe;
}

void writeNode(QXmlStreamWriter& writer, const XmlNode& node) {
    writer.writeStartElement(toQt(node.name));
    for (const auto& [key, value] : node.attributes) {
        writer.writeAttribute(toQt(key), xmlSafe(value));
    }
    if (!node.text.empty()) {
        writer.writeCharacters(xmlSafe(node.text));
    }
    for (const XmlNode& child : node.children) {
        writeNode(writer, child);
    }
    writer.writeEndElement();
}

} // namespace

XmlNode parseXml(std::string_view text) {
    return XmlParser(text).document();
}

std::string xmlRootName(std::string_view text) {
    const std::string name = XmlParser(text).root();
    return name.substr(name.find(':') + 1);
}

std::string printXml(const XmlNode& root) {
    QByteArray bytes;
    QXmlStreamWriter writer(&bytes);
    writer.setAutoFormatting(true);
    writer.setAutoFormattingIndent(2);
    writer.writeStartDocument();
    writeNode(writer, root);
    writer.writeEndDocument();
    return bytes.toStdString();
}

} // namespace diceflow
