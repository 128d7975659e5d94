"""One method for each RPC."""

import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Self, Unpack

import xarray as xr

from baht import _keywords
from baht._analysis import analysis_request, tabulate
from baht._errors import BahtWarning, InvalidInput, warnings_in
from baht._link import Link, shared_link
from baht._multistart import BestSoFar, Multistart, make_multistart, run_multistart
from baht._options import Options, OptionsKeywords
from baht._request import Request, make_request
from baht._score import score_request, with_refusals
from baht._sequence import SequenceLike


@dataclass(frozen=True)
class Info:
    """What a server is, and what it takes on."""

    version: str
    simd_target: str
    threads: int
    limits: dict[str, int]


class Client:
    """Calls `server`: one address or several. With none, nor $BAHT_SERVER, it starts its own.

    It connects at the first call, may be shared by threads, and pickles as its options.

    Every analysis takes a sequence and the keywords `detuning`, `duration` or `tau`, `repeats`,
    `rabi`, `angle_error`, `spacing`, `signal`, `system`, `dt`, `columns` and `timeout`. An array or
    a `Range` in place of a number becomes a dimension of the result, in the order written.
    """

    def __init__(
        self, server: str | list[str] | None = None, **options: Unpack[OptionsKeywords]
    ) -> None:
        listed = server if server is None or isinstance(server, str) else ",".join(server)
        self._link = Link(Options(listed, **options))

    @property
    def options(self) -> Options:
        """The arguments that it was made with."""
        return self._link.options

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle, (self.options,)

    def close(self) -> None:
        """Disconnects, and stops the private server. A later call connects again."""
        self._link.close()

    def coupling(
        self, sequence: SequenceLike, **keywords: Unpack[_keywords.CouplingKeywords]
    ) -> xr.Dataset:
        """The exact coupling factor `alpha`, beside the first-order prediction `alpha_aht`.

        Besides the keywords that `Client` lists, it takes `epsilon` and `top`.
        """
        return self._analyse("Coupling", sequence, keywords)

    def magnus(
        self, sequence: SequenceLike, **keywords: Unpack[_keywords.MagnusKeywords]
    ) -> xr.Dataset:
        """The Magnus terms up to `order`: `norm_hz`, components and `error_hz`.

        `matrices=True` adds each term as `matrix_hz`, and `products=N` its largest spin products.
        """
        return self._analyse("Magnus", sequence, keywords)

    def convergence(
        self, sequence: SequenceLike, **keywords: Unpack[_keywords.ConvergenceKeywords]
    ) -> xr.Dataset:
        """Whether average Hamiltonian theory can be trusted; with `verdict=True`, in words too."""
        return self._analyse("Convergence", sequence, keywords)

    def dynamics(
        self, sequence: SequenceLike, **keywords: Unpack[_keywords.DynamicsKeywords]
    ) -> xr.Dataset:
        """How `state` evolves, exactly and at each `order`; or an `observable`'s `spectrum`."""
        return self._analyse("Dynamics", sequence, keywords)

    def response(
        self, sequence: SequenceLike, **keywords: Unpack[_keywords.ResponseKeywords]
    ) -> xr.Dataset:
        """The response and the filter function at `frequency`, or the coherence under `noise`."""
        return self._analyse("Response", sequence, keywords)

    def sensitivity(
        self, sequence: SequenceLike, **keywords: Unpack[_keywords.SensitivityKeywords]
    ) -> xr.Dataset:
        """The coupling, fringe and sensitivity of an ensemble with a `linewidth`."""
        return self._analyse("Sensitivity", sequence, keywords)

    def score(
        self, candidates: Iterable[SequenceLike], **keywords: Unpack[_keywords.ScoreKeywords]
    ) -> xr.Dataset:
        """Each candidate's `alpha_min`, `alpha_mean` and `dipolar_residual_max` over a band.

        Arrays of `detuning`, `angle_error` and `rabi` make the band. A candidate that is refused
        has the reason in `refusal`, and the worst scores.
        """
        request, unsent = score_request(candidates, keywords)
        result = with_refusals(self._tabulate(request), unsent)
        _warn(result.attrs["notes"], stacklevel=3)
        return result

    def optimize(
        self, sequence: SequenceLike, **keywords: Unpack[_keywords.OptimizeKeywords]
    ) -> xr.Dataset:
        """The delays and phases with the largest `alpha_min`, then the catalogue's best sequence.

        It ends after `rounds`, after `budget` seconds or on Ctrl-C, with the last complete round.
        `on_round` is called with each.
        """
        return self._design(make_multistart("Optimize", sequence, keywords))

    def search(self, frames: int, **keywords: Unpack[_keywords.SearchKeywords]) -> xr.Dataset:
        """Up to `keep` sequences of `frames` equal delays, then the catalogue's best.

        No other that was found beats them in both alpha and residual. It ends as `optimize` does.
        """
        return self._design(make_multistart("Search", None, {"frames": frames, **keywords}))

    def frames(
        self, sequence: SequenceLike, **keywords: Unpack[_keywords.FramesKeywords]
    ) -> xr.Dataset:
        """The toggling frames."""
        return self._analyse("Frames", sequence, keywords)

    def convert(self, sequence: SequenceLike, **keywords: Unpack[_keywords.ConvertKeywords]) -> str:
        """The text of a file: `to` is "notation" (the default), "open-controls" or "qasm"."""
        request = make_request("Convert", sequence, keywords)
        if request.axes:
            raise InvalidInput(f"{min(request.axes)} is an array, but a file holds one value")
        table = self._link.connection().stream(request)
        _warn(table.notes, stacklevel=3)
        return "".join(f"{line}\n" for line in table.columns[0].values)

    def sequences(self, **keywords: Unpack[_keywords.SequencesKeywords]) -> xr.Dataset:
        """The catalogue of named sequences."""
        return self._analyse("Sequences", None, keywords)

    def info(self, *, timeout: float | None = None) -> Info:
        """The server's version, SIMD target, threads and limits."""
        reply = self._link.connection().info(timeout)
        return Info(reply.version, reply.simd_target, reply.threads, dict(reply.limits))

    def _analyse(
        self, rpc: str, sequence: SequenceLike | None, keywords: Mapping[str, Any]
    ) -> xr.Dataset:
        result = self._tabulate(analysis_request(rpc, sequence, keywords))
        _warn(result.attrs["notes"], stacklevel=4)
        return result

    def _design(self, multistart: Multistart) -> xr.Dataset:
        best_so_far = BestSoFar(multistart, self.options.progress)
        try:
            self._run_multistart(multistart, best_so_far)
        except KeyboardInterrupt:
            if best_so_far.latest is None:
                raise
        finally:
            best_so_far.progress.close()
        result = best_so_far.result()
        _warn(result.attrs["notes"], stacklevel=4)
        return result

    # baht.dask replaces these two, to spread the work.

    def _tabulate(self, request: Request) -> xr.Dataset:
        return tabulate(self._link, request)

    def _run_multistart(self, multistart: Multistart, best_so_far: BestSoFar) -> None:
        run_multistart(self._link, multistart, best_so_far)


def _warn(notes: list[str], stacklevel: int) -> None:
    for text in warnings_in(notes):
        warnings.warn(text, BahtWarning, stacklevel)


def _unpickle(options: Options) -> Client:
    client = Client()
    client._link = shared_link(options)
    return client
