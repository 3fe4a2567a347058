"""Every public name. Type checkers and `__init__.py` both read this list."""

from ._codes.code import Code as Code
from ._codes.code import DimensionWarning as DimensionWarning
from ._codes.polar import polar_code as polar_code
from ._codes.standard import bch_code as bch_code
from ._codes.standard import nr_code as nr_code
from ._counts.ensemble import ensemble_spectrum as ensemble_spectrum
from ._counts.estimate import Estimate as Estimate
from ._counts.estimate import estimate as estimate
from ._counts.result import ListWork as ListWork
from ._counts.result import Spectrum as Spectrum
from ._counts.spectrum import coset_spectrum as coset_spectrum
from ._counts.spectrum import minimum_distance as minimum_distance
from ._counts.spectrum import spectrum as spectrum
from ._counts.words import codewords as codewords
from ._counts.words import spectrum_by_row as spectrum_by_row
from ._design.design import design as design
from ._design.ranking import Candidate as Candidate
from ._design.ranking import Ranking as Ranking
from ._design.searches import search_conv as search_conv
from ._design.searches import search_crc as search_crc
from ._design.searches import search_info_set as search_info_set
from ._design.searches import search_pattern as search_pattern
from ._design.searches import search_sums as search_sums
from ._files.code_output import format_code as format_code
from ._files.loading import load as load
from ._files.output import format_spectrum as format_spectrum
from ._files.rates_output import format_error_rates as format_error_rates
from ._files.readers.dynamic_frozen import read_dynamic_frozen as read_dynamic_frozen
from ._files.readers.indices import read_indices as read_indices
from ._files.readers.matrix import read_matrix as read_matrix
from ._files.readers.reliability import read_reliability as read_reliability
from ._files.writing import save as save
from ._plots.rates import plot_error_rates as plot_error_rates
from ._plots.spectra import plot_bounds as plot_bounds
from ._plots.spectra import plot_spectra as plot_spectra
from ._rates.bounds import union_bound as union_bound
from ._rates.decoding import decode as decode
from ._rates.normal import normal_approximation as normal_approximation
from ._rates.result import ErrorRates as ErrorRates
from ._rates.simulate import simulate as simulate
from ._rates.sphere import tangential_sphere_bound as tangential_sphere_bound
from ._run.errors import CheckpointError as CheckpointError
from ._run.errors import OutOfReachError as OutOfReachError

__version__: str
