import type { Link } from "./fit.types.ts";
import type { Network } from "./ggm.types.ts";
import type { Resampled, ResampleOptions } from "./resample.types.ts";

/** Options of `compare`. */
export interface CompareOptions extends ResampleOptions<"compare"> {
  /** The column whose two values tell the groups apart. */
  by: string;
  /** How many times to shuffle the groups and select both networks again. Default: 1,000. */
  resamples?: number;
}

/** A permutation test. */
export interface PermutationTest {
  /** The difference between the groups' networks. */
  statistic: number;
  /** The share of the permutations, the real grouping among them, whose difference is as large. */
  pValue: number;
}

/** The test of one edge. */
export interface EdgeDifference extends Link {
  /** Its partial correlation in each group; 0 where it was not selected. */
  weights: [number, number];
  /** The first weight less the second. */
  difference: number;
  /** The p-value adjusted for testing every pair of nodes, by Westfall and Young's step-down method. */
  pValue: number;
  /** The p-value of this edge alone, for one that was chosen before the data were seen. */
  unadjustedPValue: number;
}

/** The comparison of two groups' networks. */
export interface Comparison extends Resampled {
  /** The column that tells the groups apart. */
  by: string;
  /** Its two values. */
  groups: [string, string];
  /** The network of each group. They have the same nodes in the same order. */
  networks: [Network, Network];
  /** Tests the largest absolute difference of an edge. */
  structure: PermutationTest;
  /** Tests the absolute difference between the sums of absolute weights. */
  globalStrength: PermutationTest & {
    /** Each group's sum. */
    values: [number, number];
  };
  /** The edges of either network, smallest p-value first. */
  edges: EdgeDifference[];
  /** The permutations drawn, failed ones included. */
  resamples: number;
}
