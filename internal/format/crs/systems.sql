-- Lists the coordinate systems of PROJ's database for register.go, one a line:
-- code, "g" for geographic or "p" for projected, name, and Esri's name.
-- Where several have one name, the one that the name should stand for is first.
.mode tabs
SELECT s.auth_name || ':' || s.code,
       CASE WHEN coalesce(h.type, s.type) = 'projected' THEN 'p' ELSE 'g' END,
       s.name,
       coalesce((SELECT min(alt_name) FROM alias_name a
                 WHERE a.table_name = s.table_name AND a.auth_name = s.auth_name AND a.code = s.code AND a.source = 'ESRI'), '')
FROM crs_view s
LEFT JOIN compound_crs c ON s.type = 'compound' AND c.auth_name = s.auth_name AND c.code = s.code
LEFT JOIN crs_view h ON h.auth_name = c.horiz_crs_auth_name AND h.code = c.horiz_crs_code
WHERE s.auth_name IN ('EPSG', 'ESRI')
  AND coalesce(h.type, s.type) IN ('projected', 'geographic 2D', 'geographic 3D')
ORDER BY s.deprecated, s.auth_name, s.type IN ('compound', 'geographic 3D'), s.code;
