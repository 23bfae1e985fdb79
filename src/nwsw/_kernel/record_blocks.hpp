// Reads Python's blocks of sequence records in place, without copying. A block is one string of
// concatenated sequences and an array of bounds: sequence k is bounds[k] to bounds[k + 1].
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

inline std::string_view slice_at(std::string_view residues, const RecordBounds& bounds,
                                 size_t index) {
    if (index + 1 >= bounds.size()) throw std::out_of_range("no such sequence");
    const int64_t from = bounds(index), length = bounds(index + 1) - from;
    if (from < 0 || length < 0 || size_t(from + length) > residues.size())
        throw std::out_of_range("bounds outside the concatenated sequences");
    return residues.substr(size_t(from), size_t(length));
}

inline SequenceView as_sequence_view(std::string_view residues) {
    if (residues.size() > INT32_MAX) throw std::overflow_error("a sequence is too long");
    return {reinterpret_cast<const uint8_t*>(residues.data()), int64_t(residues.size())};
}

}  // namespace nwsw
