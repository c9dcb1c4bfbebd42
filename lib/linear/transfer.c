#include "linear/transfer.h"

#include <string.h>

#include "base/parallel.h"
#include "linear/block.h"

bool transfer_create(Transfer *transfer, const Aggregation *groups, const Nodes *fine,
                     const Graph *graph, Pool *pool, Error *error) {
  const size_t floats = (size_t)graph->with_ghosts * fine->shape.modes * fine->shape.nodes;
  *transfer =
      (Transfer){groups, fine, POOL_TAKE(pool, float, floats), POOL_TAKE(pool, float, floats)};
  return pool_check(pool, error);
}

typedef struct {
  const Transfer *transfer;
  const Nodes *coarse_nodes;
  const Matrix *fine_matrix, *coarse_matrix;
  const float *in;
  float *out;
} Work;

static void sweep_groups(Sweep *sweep, Work work, int size) {
  const Aggregation *groups = work.transfer->groups;
  const int rows = groups->graph.rows;
  PARALLEL(rows, (Task){sweep, &work, rows > 0 ? size * groups->start[rows] / rows : 0});
}

/* The weighted moments of the smooth functions on a group, after the first, which is 1, has been
 * taken out of the others. That keeps the digits of a small group far from the origin. */
typedef struct {
  double total, mean[MOST_MODES], product[MOST_MODES][MOST_MODES];
} Moments;

static double centred(const Moments *moments, const double *smooth, int mode) {
  return smooth[mode] - (mode > 0 ? moments->mean[mode] * smooth[0] : 0);
}

static Moments moments_of(const Transfer *transfer, int g) {
  const Aggregation *groups = transfer->groups;
  const Nodes *fine = transfer->fine;
  Moments moments = {0};
  for (int pass = 0; pass < 2; pass++) {
    memset(moments.product, 0, sizeof moments.product);
    for (int m = groups->start[g]; m < groups->start[g + 1]; m++)
      for (size_t k = (size_t)groups->member[m] * fine->shape.nodes, last = k + fine->shape.nodes;
           k < last; k++) {
        const double *smooth = &fine->smooth[k * fine->shape.modes];
        for (int a = 0; a < fine->shape.modes; a++)
          for (int b = 0; b <= a; b++)
            moments.product[a][b] +=
                fine->weight[k] * centred(&moments, smooth, a) * centred(&moments, smooth, b);
      }
    moments.total = moments.product[0][0];
    for (int a = 0; a < fine->shape.modes && pass == 0; a++)
      moments.mean[a] = moments.product[a][0] / moments.total;
  }
  return moments;
}

/* Cholesky's factor of the products over the total, in their place. */
static void factorise(Moments *moments, int modes) {
  for (int a = 0; a < modes; a++)
    for (int b = 0; b <= a; b++) {
      double rest = moments->product[a][b] / moments->total;
      for (int c = 0; c < b; c++) rest -= moments->product[a][c] * moments->product[b][c];
      moments->product[a][b] = a == b ? sqrt(rest) : rest / moments->product[b][b];
    }
}

static void set_modes_of_row(const Transfer *transfer, const Moments *moments, size_t row) {
  const Nodes *fine = transfer->fine;
  for (int node = 0; node < fine->shape.nodes; node++) {
    const size_t k = row * fine->shape.nodes + node;
    double value[MOST_MODES];
    for (int a = 0; a < fine->shape.modes; a++) {
      value[a] = centred(moments, &fine->smooth[k * fine->shape.modes], a);
      for (int b = 0; b < a; b++) value[a] -= moments->product[a][b] * value[b];
      value[a] /= moments->product[a][a];
      const size_t place = (row * fine->shape.modes + a) * fine->shape.nodes + node;
      transfer->prolong[place] = (float)value[a];
      transfer->restriction[place] = (float)(value[a] * fine->weight[k] / moments->total);
    }
  }
}

static void prepare_groups(const void *arguments, int begin, int end) {
  const Work *work = arguments;
  const Aggregation *groups = work->transfer->groups;
  const int modes = work->transfer->fine->shape.modes;
  for (int g = begin; g < end; g++) {
    Moments moments = moments_of(work->transfer, g);
    factorise(&moments, modes);
    for (int m = groups->start[g]; m < groups->start[g + 1]; m++)
      set_modes_of_row(work->transfer, &moments, groups->member[m]);
    for (int node = 0; node < modes; node++) {
      const size_t k = (size_t)g * modes + node;
      work->coarse_nodes->weight[k] = moments.total;
      for (int a = 0; a < modes; a++)
        work->coarse_nodes->smooth[k * modes + a] =
            node == 0 ? moments.mean[a] : moments.product[a][node];
    }
  }
}

void transfer_prepare(const Transfer *transfer, const Graph *graph, const Nodes *coarse) {
  const Nodes *fine = transfer->fine;
  sweep_groups(prepare_groups, (Work){transfer, .coarse_nodes = coarse},
               fine->shape.nodes * fine->shape.modes);
  halo_update(&graph->halo, transfer->prolong,
              sizeof(float) * fine->shape.modes * fine->shape.nodes);
}

/* Adds a block row's modes to those of its group. */
static void restrict_row(const Transfer *transfer, size_t row, const float *values, float *coarse) {
  const Nodes *fine = transfer->fine;
  const float *test = &transfer->restriction[row * fine->shape.modes * fine->shape.nodes];
  for (int f = 0; f < fine->shape.fields; f++)
    for (int a = 0; a < fine->shape.modes; a++) {
      float sum = 0;
      for (int k = 0; k < fine->shape.nodes; k++)
        sum += test[a * fine->shape.nodes + k] * values[f * fine->shape.nodes + k];
      *coarse++ += sum;
    }
}

static void add_block(const Work *work, int row, int entry, float *into) {
  const Transfer *transfer = work->transfer;
  const Nodes *fine = transfer->fine;
  const int size = work->fine_matrix->size, column = work->fine_matrix->graph->column[entry];
  for (int f = 0; f < fine->shape.fields; f++)
    for (int a = 0; a < fine->shape.modes; a++, into += work->coarse_matrix->size) {
      const float *mode =
          &transfer->prolong[((size_t)column * fine->shape.modes + a) * fine->shape.nodes];
      float image[MAX_BLOCK_SIZE];
      block_combine(size, matrix_block(work->fine_matrix, entry) + f * fine->shape.nodes * size,
                    mode, fine->shape.nodes, image);
      restrict_row(transfer, row, image, into);
    }
}

static void project_groups(const void *arguments, int begin, int end) {
  const Work *work = arguments;
  const Aggregation *groups = work->transfer->groups;
  const Graph *fine = work->fine_matrix->graph, *graph = &groups->graph;
  const Matrix *coarse = work->coarse_matrix;
  for (int g = begin; g < end; g++) {
    memset(matrix_block(coarse, graph->start[g]), 0,
           sizeof(float) * (graph->start[g + 1] - graph->start[g]) * coarse->size * coarse->size);
    for (int m = groups->start[g]; m < groups->start[g + 1]; m++)
      for (int row = groups->member[m], e = fine->start[row]; e < fine->start[row + 1]; e++)
        add_block(work, row, e,
                  matrix_block(coarse, graph_entry(graph, g, groups->group[fine->column[e]])));
  }
}

void transfer_matrix(const Transfer *transfer, const Matrix *fine, const Matrix *coarse) {
  sweep_groups(project_groups, (Work){transfer, .fine_matrix = fine, .coarse_matrix = coarse},
               coarse->size * block_row_work(fine->size));
}

void transfer_shift(const Transfer *transfer, const float *fine, float *coarse) {
  const Aggregation *groups = transfer->groups;
  for (int g = 0; g < groups->graph.rows; g++) {
    double sum = 0, total = 0;
    for (int m = groups->start[g]; m < groups->start[g + 1]; m++) {
      const double weight =
          transfer->fine->weight[(size_t)groups->member[m] * transfer->fine->shape.nodes];
      sum += weight * (double)fine[groups->member[m]];
      total += weight;
    }
    coarse[g] = (float)(sum / total);
  }
}

static void restrict_groups(const void *arguments, int begin, int end) {
  const Work *work = arguments;
  const Aggregation *groups = work->transfer->groups;
  const Nodes *fine = work->transfer->fine;
  const size_t size = (size_t)fine->shape.fields * fine->shape.nodes,
               coarse = (size_t)fine->shape.fields * fine->shape.modes;
  for (int g = begin; g < end; g++) {
    float *sum = memset(&work->out[g * coarse], 0, coarse * sizeof(float));
    for (int m = groups->start[g]; m < groups->start[g + 1]; m++)
      restrict_row(work->transfer, groups->member[m], &work->in[groups->member[m] * size], sum);
  }
}

void transfer_restrict(const Transfer *transfer, const float *fine, float *coarse) {
  sweep_groups(restrict_groups, (Work){transfer, .in = fine, .out = coarse},
               transfer->fine->shape.fields * transfer->fine->shape.nodes);
}

static void prolong_groups(const void *arguments, int begin, int end) {
  const Work *work = arguments;
  const Aggregation *groups = work->transfer->groups;
  const Nodes *fine = work->transfer->fine;
  const size_t nodes = fine->shape.nodes, modes = fine->shape.modes, fields = fine->shape.fields;
  for (int g = begin; g < end; g++)
    for (int m = groups->start[g]; m < groups->start[g + 1]; m++) {
      const size_t row = groups->member[m];
      for (size_t f = 0; f < fields; f++)
        for (size_t a = 0; a < modes; a++) {
          const float amount = work->in[(g * fields + f) * modes + a],
                      *mode = &work->transfer->prolong[(row * modes + a) * nodes];
          float *restrict out = &work->out[(row * fields + f) * nodes];
          for (size_t k = 0; k < nodes; k++) out[k] += amount * mode[k];
        }
    }
}

void transfer_prolong(const Transfer *transfer, const float *coarse, float *fine) {
  sweep_groups(prolong_groups, (Work){transfer, .in = coarse, .out = fine},
               transfer->fine->shape.fields * transfer->fine->shape.nodes);
}
