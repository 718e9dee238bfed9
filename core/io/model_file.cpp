#include "core/io/model_file.h"

#include "core/io/atomic_file.h"
#include "core/io/examples.h"
#include "core/io/text_file.h"
#include "core/io/xml/xml_node.h"
#include "core/model/names.h"

#include <QFileInfo>

#include <algorithm>

namespace diceflow {
namespace {

std::string extensionList(bool writableOnly) {
    std::string list;
    for (const ModelFormat& format : modelFormats()) {
        for (const std::string_view extension : format.extensions) {
            if (!writableOnly || format.write != nullptr) {
                list.append(list.empty() ? "." : ", .").append(extension);
            }
        }
    }
    return list;
}

const ModelFormat& formatOfText(std::string_view text) {
    text = trimmed(text);
    if (text.empty()) {
        throw Refusal("The file is empty.");
    }
    // With a comment or the like before its brace, the JSON reader says what is wrong.
    if (text.starts_with('{') ||
        (!text.starts_with('<') && text.find("\"diceflow\"") != std::string_view::npos)) {
        return nativeFormat();
    }
    std::string found;
    if (text.starts_with('<')) {
        const std::string root = xmlRootName(text);
        for (const ModelFormat& format : modelFormats()) {
            if (std::ranges::any_of(format.xmlRoots, std::bind_front(sameName, root))) {
                return format;
            }
        }
        found = " It is XML whose outer element is <" + root + ">.";
    }
    throw Refusal("This is not a model in a format that Diceflow reads (" + extensionList(false) +
                  ")." + found);
}

} // namespace

LoadedModel readModel(std::string_view bytes, const LoadOptions& options) {
    const DecodedText decoded = decodeText(bytes);
    const ModelFormat& format = formatOfText(decoded.text);
    ReadModel read = format.read(decoded.text, options.dialect);
    const bool whole = &format == &nativeFormat() && read.problems.empty();
    if (decoded.guessed) {
        read.problems.push_back({Severity::Notice, std::string(guessedEncodingNotice)});
    }
    return {std::move(read.model), std::move(read.problems), &format, read.dialect, false, whole};
}

LoadedModel loadModel(const QString& pathOrExample, const LoadOptions& options) {
    QString path = pathOrExample;
    if (const QFileInfo file(path); !file.exists() || file.isDir()) {
        const std::string name = path.toStdString();
        if (const QString example = examplePath(name); !example.isEmpty()) {
            path = example;
        } else if (!file.exists() && file.suffix().isEmpty() && file.fileName() == path) {
            throw Refusal("There is no such file, and no bundled example of that name." +
                          didYouMean(name, exampleNames()));
        }
    }
    LoadedModel loaded = readModel(readFileBytes(path), options);
    loaded.isExample = path.startsWith(":/");
    loaded.savesInPlace =
        loaded.savesInPlace && !loaded.isExample && formatOfPath(path) == &nativeFormat();
    return loaded;
}

const ModelFormat& formatToWrite(const QString& path) {
    const ModelFormat* format = formatOfPath(path);
    if (format == nullptr || format->write == nullptr) {
        throw Refusal("The name " + inQuotes(QFileInfo(path).fileName().toStdString()) +
                      " must end in the extension of a format that Diceflow writes: " +
                      extensionList(true) + ".");
    }
    return *format;
}

Problems saveModel(const Model& model, const QString& path) {
    WrittenModel written = formatToWrite(path).write(model);
    writeFile(path, written.text);
    return std::move(written.problems);
}

const ModelFormat* formatOfPath(const QString& path) {
    const std::string extension = QFileInfo(path).suffix().toStdString();
    for (const ModelFormat& format : modelFormats()) {
        if (std::ranges::any_of(format.extensions, std::bind_front(sameName, extension))) {
            return &format;
        }
    }
    return nullptr;
}

} // namespace diceflow
