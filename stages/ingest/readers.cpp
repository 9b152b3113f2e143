#include "bubblecover/stages/ingest/readers.hpp"

#include "bubblecover/stages/ingest/hdf5_array.hpp"
#include "bubblecover/stages/ingest/mat_scans.hpp"

namespace bubblecover {

ReadOptions with_all_readers(ReadOptions options) {
  options.read_hdf5 = read_hdf5_array;
  options.read_mat = read_mat_scans;
  return options;
}

}  // namespace bubblecover
