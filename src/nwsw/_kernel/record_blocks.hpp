// Python's blocks of records, read in place.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include <stdexcept>

#include "kernels.hpp"

namespace nwsw {

namespace nb = nanobind;

using RecordBounds = nb::ndarray<const int64_t, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
using Indices = std::vector<uint32_t>;

inline std::string_view slice_at(std::string_view letters, const RecordBounds& bounds,
                                 size_t index) {
    if (index + 1 >= bounds.size()) throw std::out_of_range("no such sequence");
    const int64_t from = bounds(index), length = bounds(index + 1) - from;
    if (from < 0 || length < 0 || size_t(from + length) > letters.size())
        throw std::out_of_range("bounds outside the letters");
    return letters.substr(size_t(from), size_t(length));
}

inline SequenceView as_sequence_view(std::string_view letters) {
    if (letters.size() > INT32_MAX) throw std::overflow_error("a sequence is too long");
    return {reinterpret_cast<const uint8_t*>(letters.data()), int64_t(letters.size())};
}

}  // namespace nwsw
