"""The digests of earlier editions of the theory, so that stored copies still replay.

Before changing a released theory, add its `theory.sha256` here. Files are in the order of compiling.
"""

_AT_39A6411 = {
    "_CoqProject": "1b1eaa9016137a63905bb6b3275c58dc8cee4a6d825bef713cf1b1db65cb5efc",
    "Spec.v": "0b4a2dc9c247a21fa529d8a13c8afead6a8c83674a02c0a7b240f133f90ffe04",
    "Notions.v": "0a4da748e5142a2069fb6bd834e711da55980f5f3baf2558ccf14a248f52b785",
    "Finite.v": "af4cdf93550b302013657b09f92dcdc6ab6f17bc0dc6100487b073a1aa3d2da6",
    "Stability.v": "77a8102468dddadd003bd17e85d39a7b22baed60722141a62976a9dc66d8438b",
    "Uniqueness.v": "8c02fe15eb0022f8ca0dd73fb7ba81ae90069feeaf5d756450ae3e8c1d92d956",
    "Bound.v": "195e5735ff60a71e7db61965bd42d72195bda28d0b94a148376996d7ec08e15f",
    "Optimum.v": "84fd28e17547408892a42156be515f8d2a146f1c381651840644203d4c45fbff",
    "Checker.v": "cbae3d0365dc6191decd9cd9965e1946c1b4a7c6be8cfafdd542b28fd6d1e083",
    "Paper.v": "7239fcb85f3dc5b481a1df64936551ca6abd55ec3bc1e5871303a32adce23350",
    "Tightness.v": "1746a00d644285595b0be53ce1fdbc0b6320a1078e0bbc26f4fa58edc8a70d18",
    "Runs.v": "2d2c1ea1d9eabd1241c4935479b609ea3199dbad502b20107d59cd4bb50695de",
    "Results.v": "9e4f7d3cb0c7a98d7626e974f810dda81d53f09fd302dc16badc367a2ad13252",
    "Examples.v": "3176ca0e4b639261f348ed1fd8dec84c2a1a201413c705b099efd50fa6e79314",
}
_AT_6B753F4 = _AT_39A6411 | {
    "Finite.v": "4de6f721052f75e3987d4cded932822a2c4dfe2adf1065242583ab1c464d4677",
    "Uniqueness.v": "b07729c70536cd7c0de91d8e3f783d0443fa7277266a7c7ac0f427f1a8c5ef93",
}

# By commit, newest first.
EDITIONS = {"6b753f4": _AT_6B753F4, "39a6411": _AT_39A6411}
