"""The command `report`."""

from argparse import Namespace

from matchproof.cli.answer import Answer, status_of
from matchproof.cli.commands.audit import audited
from matchproof.cli.inputs import add_market, market_from, reader_from, reading_options_given, require_outputs
from matchproof.cli.options import Commands, add_one_lottery, command
from matchproof.market.errors import InputError, notify
from matchproof.words.common import provenance, written


def add(commands: Commands) -> None:
    purpose = "explain a market, a certificate, an audit or the gains in one HTML page"
    parser = command(
        commands,
        "report MARKET_OR_CERT [-o FILE]",
        run,
        purpose,
        "report cert.json -o report.html",
        "report students.csv --receivers schools.csv --target published.csv --audit",
        "report market.json --target receiver-optimal",
    )
    add_market(parser)
    subject = parser.add_mutually_exclusive_group()
    subject.add_argument("--gains", action="store_true", help="show who could gain by lying alone")
    subject.add_argument("--audit", action="store_true", help="audit the target as a published matching, and show that")
    add_one_lottery(parser)
    parser.add_argument("-o", "--output", default="report.html", metavar="FILE", help="default: report.html")


def run(options: Namespace) -> Answer:
    from matchproof.api.reporting import is_certificate_file, write_report
    from matchproof.words.claims import verdict

    require_outputs(options)
    if options.gains:
        return _gains_page(options)
    if options.audit or options.one_lottery:
        return _audit_page(options)
    market = None
    if is_certificate_file(options.market):
        result = write_report(options.market, options.output, options.target)
        for option in reading_options_given(options):
            notify(f"{option} had no effect: a certificate holds its own market, and verify --against compares that")
    else:
        result = write_report(market := market_from(options, to_force=True), options.output)
    data = {"written": options.output, "verified": result.verified, "checked_by": result.checked_by}
    answer = Answer(status_of(result.verified), lambda: data, lambda: [verdict(vars(result)), *written(options.output)])
    return answer.about(market) if market else answer


def _audit_page(options: Namespace) -> Answer:
    from matchproof.words.audits import findings, verdict_of

    result = audited(options)
    result.save_report(options.output, one_lottery=options.one_lottery)
    keys = ("stable", "reachable", "one_lottery", "published_lottery", "checked_by")
    data = {"written": options.output, **{key: getattr(result, key) for key in keys}}
    lines = [*findings(result._standing.tied.market, vars(result), options.one_lottery), *written(options.output)]
    status = status_of(verdict_of(vars(result), options.one_lottery))
    return Answer(status, lambda: data, lambda: lines).about(result._standing.tied.market)


def _gains_page(options: Namespace) -> Answer:
    from matchproof.api.gaining import gains
    from matchproof.words.gains import summary

    if options.target is not None or options.one_lottery:
        raise InputError("--gains has no target, so neither --target nor --one-lottery applies")
    result = gains(market := market_from(options, reader=reader_from(options, "gains")))
    result.save_report(options.output)
    data = {"written": options.output, **{key: getattr(result, key) for key in ("verified", "checked_by", "assumes")}}
    lines = [summary(market, vars(result)), *result.assumes, *provenance(market), *written(options.output)]
    return Answer(status_of(bool(result.gainers)), lambda: data, lambda: lines).about(market)
